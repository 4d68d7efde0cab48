       IDENTIFICATION DIVISION.
       PROGRAM-ID. prog.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01 LEDGER.
          05 MARK PIC X OCCURS 4.
          05 BALANCE PIC S9(4).
       01 FAR.
          05 LETTER PIC X OCCURS 300.
          05 BEYOND PIC S9(4).
       01 REPLY.
          05 CODES PIC X OCCURS 2.
          05 AMOUNT PIC S9(4).
       01 ANYWHERE PIC S9(4) COMP.
       01 SMALL PIC 99.
       01 NOTE PIC X.
       PROCEDURE DIVISION.
           COPY EACH.
       START-UP.
           ACCEPT ANYWHERE
           ACCEPT SMALL.
       ITEM-AFTER-A-TABLE.
      *> has: store native [LEDGER+4
      *> has: store native [FAR+300
           ADD 1 TO BALANCE BEYOND.
       WRITE-THAT-MAY-STRAY.
      *> rarely: call LEDGER.before-out-of-range
      *> rarely: call LEDGER.after-out-of-range
           MOVE "*" TO MARK (ANYWHERE).
       READ-THAT-MAY-STRAY.
      *> rarely: call LEDGER.before-out-of-range
      *> never: after-out-of-range
           MOVE MARK (ANYWHERE) TO NOTE
           DISPLAY NOTE.
       CANNOT-REACH-THAT-FAR.
      *> never: stray
           MOVE "*" TO LETTER (SMALL).
       WHOLE-RECORD-IS-NO-STRAY.
      *> never: native [REPLY
      *> never: stray
           ADD 1 TO AMOUNT
           STRING NOTE DELIMITED BY SPACE INTO REPLY POINTER SMALL.
