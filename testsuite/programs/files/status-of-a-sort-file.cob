      *> The SORT sets the status before any RELEASE, and at its end.
       IDENTIFICATION DIVISION.
       PROGRAM-ID. SORT-STATUS.
       ENVIRONMENT DIVISION.
       INPUT-OUTPUT SECTION.
       FILE-CONTROL.
           SELECT WORK-FILE ASSIGN "work" FILE STATUS STATE.
       DATA DIVISION.
       FILE SECTION.
       SD WORK-FILE.
       01 WORK-KEY PIC X.
       WORKING-STORAGE SECTION.
       01 STATE PIC XX VALUE "??".
       PROCEDURE DIVISION.
           SORT WORK-FILE ASCENDING WORK-KEY
               INPUT PROCEDURE GIVE OUTPUT PROCEDURE TAKE
           DISPLAY "after " STATE
           STOP RUN.
       GIVE.
           DISPLAY "input " STATE.
       TAKE.
           DISPLAY "output " STATE
           RETURN WORK-FILE AT END DISPLAY "end " STATE.
