       IDENTIFICATION DIVISION.
       PROGRAM-ID. main-loop.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01 TOTAL BINARY-LONG.
       PROCEDURE DIVISION.
           PERFORM 2 TIMES
               PERFORM 1000 TIMES
                   CALL "tick" USING TOTAL
               END-PERFORM
               DISPLAY TOTAL
               CANCEL "tick"
           END-PERFORM
           CALL "absent" ON EXCEPTION DISPLAY "absent" END-CALL
           CALL "loaded"
           GOBACK.
