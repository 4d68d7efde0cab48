      *> flags: -fno-fast-compare
       IDENTIFICATION DIVISION.
       PROGRAM-ID. prog.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01 KEYS VALUE SPACES.
          05 ONE PIC 9(4).
       01 TWO PIC 9(4) VALUE 0.
       PROCEDURE DIVISION.
           IF ONE = TWO DISPLAY "equal" END-IF.
