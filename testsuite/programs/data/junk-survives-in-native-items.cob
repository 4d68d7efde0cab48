      *> Each item here is kept as a native integer, and its bytes are still exactly what was written.
       IDENTIFICATION DIVISION.
       PROGRAM-ID. prog.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01 SIGN-GROUP.
          05 SIGNED-ONE PIC S9(4).
       01 PACKED-GROUP.
          05 PACKED PIC S9(3) COMP-3.
       01 TWIN-GROUP.
          05 TWIN PIC S9(4).
       01 LEDGER.
          05 MARK PIC X OCCURS 2.
          05 BALANCE PIC S9(4) VALUE -250.
          05 OTHER-ONE PIC S9(4) VALUE -7.
       01 TOTAL PIC S9(6).
       01 PLACE PIC 99.
       PROCEDURE DIVISION.
           ACCEPT PLACE FROM ARGUMENT-NUMBER
           PERFORM 2 TIMES
               ADD 1 TO SIGNED-ONE PACKED TWIN
               MOVE "N/A " TO SIGN-GROUP
               ADD SIGNED-ONE TO TOTAL
               MOVE SIGNED-ONE TO TWIN
               DISPLAY "[" SIGN-GROUP "][" TWIN-GROUP "]"
               IF TWIN NOT NUMERIC DISPLAY "still bad" END-IF
               MOVE 12 TO TWIN
               IF TWIN NUMERIC DISPLAY "good " TWIN-GROUP END-IF
               MOVE "000p" TO SIGN-GROUP
               ADD SIGNED-ONE TO TOTAL
               DISPLAY SIGN-GROUP
               MOVE "1?" TO PACKED-GROUP
               ADD PACKED TO TOTAL
               DISPLAY PACKED-GROUP
               SUBTRACT 1 FROM BALANCE OTHER-ONE
               MOVE "x" TO MARK (PLACE + 4)
               DISPLAY LEDGER
               MOVE -250 TO BALANCE
           END-PERFORM.
