       IDENTIFICATION DIVISION.
       PROGRAM-ID. prog.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01 COUNTER PIC S9(7) COMP-3.
       01 SEEN PIC 9(4).
       01 SHOWN-GROUP.
          05 SHOWN PIC S9(4).
       01 FILLED-GROUP.
          05 FILLED PIC S9(4).
       01 PASSED PIC S9(4).
       01 TWO-WAYS PIC S9(4).
       01 OTHER-WAY REDEFINES TWO-WAYS PIC S9(7) COMP-3.
       01 FLAG PIC 9(4) VOLATILE.
       01 WIDE.
          05 W1 PIC 99.
          05 W2 PIC 99.
          05 W3 PIC 99.
          05 W4 PIC 99.
          05 W5 PIC 99.
       01 HALVES-GROUP.
          05 HALVES PIC 9(4).
       01 NOTE PIC X(10).
       PROCEDURE DIVISION.
           COPY EACH.
       ONLY-ARITHMETIC.
      *> has: store native [COUNTER+0
      *> never: packed
      *> never: stale
           ADD 1 TO COUNTER.
       CLASS-TEST-OF-A-VALID-ITEM.
      *> never: valid
           ADD 1 TO SEEN
           IF SEEN NOT NUMERIC DISPLAY "bad" END-IF.
       ENCODED-WHEN-READ.
      *> has: store zoned.s4.Trailing [SHOWN-GROUP
      *> never: load zoned
           ADD 1 TO SHOWN
           MOVE SHOWN-GROUP TO NOTE.
       DECODED-AND-LEFT-AS-WRITTEN.
      *> has: load zoned.s4.Trailing [FILLED-GROUP
      *> has: store u8 [FILLED-GROUP+0.stale*, 0
      *> never: store zoned
           MOVE NOTE TO FILLED-GROUP.
       STALE-AFTER-A-STORE.
      *> has: store u8 [FILLED-GROUP+0.stale*, 1
      *> never: zoned
           ADD 1 TO FILLED.
       READ-IN-BULK.
      *> has: store zoned.u2 [WIDE
      *> never: load zoned
           ADD 1 TO W1 W2 W3 W4 W5
           MOVE WIDE TO NOTE.
       ADDRESS-ESCAPES.
      *> never: native [PASSED
           ADD 1 TO PASSED
           CALL "other" USING PASSED.
       REDEFINED.
      *> never: native [TWO-WAYS
           ADD 1 TO TWO-WAYS OTHER-WAY.
       IS-VOLATILE.
      *> has: fence
      *> never: native [FLAG
           ADD 1 TO FLAG.
       WRITTEN-IN-PART.
      *> never: native [HALVES
           ADD 1 TO HALVES
           MOVE "7" TO HALVES-GROUP (2:1).
