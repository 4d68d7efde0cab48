      *> flags: --emit=llvm -O2 -x
      *> has: asm sideeffect "divq
      *> never: ferrocob_divide_wide
       IDENTIFICATION DIVISION.
       PROGRAM-ID. prog.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01 AMOUNT PIC S9(18) COMP-3 EXTERNAL.
       01 RATE PIC SV9(18) COMP-3 EXTERNAL.
       PROCEDURE DIVISION.
           PERFORM 9 TIMES COMPUTE AMOUNT = AMOUNT * RATE END-PERFORM.
