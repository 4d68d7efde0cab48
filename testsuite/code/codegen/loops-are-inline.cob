      *> flags: --emit=llvm -O2 -x
      *> never: @cobol.load
      *> never: @cobol.edit
      *> never: @memcmp
      *> never: @__udivti3
      *> has: shufflevector
      *> has: !tbaa
       IDENTIFICATION DIVISION.
       PROGRAM-ID. prog.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01 AMOUNT PIC S9(9)V99 COMP-3 EXTERNAL.
       01 EDITED PIC Z(8)9.99- EXTERNAL.
       01 ONE PIC X(16) EXTERNAL.
       01 TWO PIC X(16) EXTERNAL.
       01 WORD PIC S9(9)V99 COMP EXTERNAL.
       PROCEDURE DIVISION.
           PERFORM UNTIL ONE > TWO
               ADD AMOUNT TO WORD
               MOVE WORD TO EDITED
           END-PERFORM.
