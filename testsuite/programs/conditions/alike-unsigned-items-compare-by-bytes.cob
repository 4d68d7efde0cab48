       IDENTIFICATION DIVISION.
       PROGRAM-ID. prog.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01 KEYS.
          05 ONE PIC 9(4).
          05 TWO PIC 9(4).
          05 LONGER PIC 9(5) VALUE 0.
       PROCEDURE DIVISION.
           PERFORM 2 TIMES
               MOVE 0 TO TWO
               MOVE SPACES TO KEYS (1:4)
               IF ONE < TWO DISPLAY "spaces come first" END-IF
               IF ONE = LONGER DISPLAY "and have the value 0" END-IF
               MOVE 3 TO ONE
               ADD 10 TO TWO
               IF ONE < TWO DISPLAY "3 < 10" END-IF
           END-PERFORM.
