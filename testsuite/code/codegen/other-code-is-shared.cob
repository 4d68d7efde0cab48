      *> flags: --emit=llvm -O2 -x
      *> has: call *@cobol.load
      *> has: call *@cobol.edit
      *> has: call *@memcmp
       IDENTIFICATION DIVISION.
       PROGRAM-ID. prog.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01 AMOUNT PIC S9(9)V99 COMP-3 EXTERNAL.
       01 EDITED PIC Z(8)9.99- EXTERNAL.
       01 ONE PIC X(16) EXTERNAL.
       01 TWO PIC X(16) EXTERNAL.
       PROCEDURE DIVISION.
           IF ONE > TWO MOVE AMOUNT TO EDITED END-IF.
