      *> flags: --emit=llvm -O2 -x
      *> never: udiv
      *> never: mul
      *> has: shufflevector
       IDENTIFICATION DIVISION.
       PROGRAM-ID. prog.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01 ZONED PIC S9(21)V99 EXTERNAL.
       01 PACKED PIC S9(9)V9(4) COMP-3 EXTERNAL.
       01 OTHER-PACKED PIC S9(9)V9(4) COMP-3 EXTERNAL.
       01 EDITED PIC Z(8)9.99- EXTERNAL.
       PROCEDURE DIVISION.
           PERFORM UNTIL EDITED = SPACES
               MOVE ZONED TO PACKED
               MOVE OTHER-PACKED TO EDITED ZONED
           END-PERFORM.
