       IDENTIFICATION DIVISION.
       PROGRAM-ID. TABLES-TEST.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01 WORK.
          05 BEFORE-IT PIC 99 VALUE 11.
          05 CELL      PIC 99 OCCURS 3 VALUE 0.
          05 AFTER-IT  PIC 99 VALUE 22.
          05 WORD      PIC XX VALUE "ab".
          05 TOTAL     PIC 999 VALUE 0.
       01 I PIC S9(4) COMP.
       PROCEDURE DIVISION.
           PERFORM VARYING I FROM 0 BY 1 UNTIL I > 4
               ADD 1 TO BEFORE-IT AFTER-IT
               ADD CELL (I) TO TOTAL
               ADD 10 TO CELL (I)
           END-PERFORM
           ADD 1 TO BEFORE-IT AFTER-IT
           DISPLAY BEFORE-IT " " AFTER-IT " " TOTAL
           MOVE "7" TO WORD (I - 2:1)
           ADD 1 TO TOTAL
           DISPLAY TOTAL.
