      *> flags: --emit=llvm -O2 -x
      *> has: load volatile *@PARTS
      *> never: load volatile *@WHOLE
       IDENTIFICATION DIVISION.
       PROGRAM-ID. prog.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01 PARTS.
          05 ONE PIC X(4).
          05 TWO PIC X(12).
       01 WHOLE PIC X(16).
       01 OUTPUTS EXTERNAL.
          05 HELD PIC X(16) OCCURS 2.
       01 SLOT BINARY-LONG EXTERNAL.
       PROCEDURE DIVISION.
           PERFORM UNTIL HELD (1) = SPACES
               MOVE HELD (2) TO ONE TWO WHOLE
               MOVE PARTS TO HELD (SLOT)
               DISPLAY PARTS WHOLE
               MOVE WHOLE TO HELD (SLOT)
           END-PERFORM.
