      *> flags: -g
      *> never: native [
      *> has: store packed.s7 [COUNTER
       IDENTIFICATION DIVISION.
       PROGRAM-ID. prog.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01 COUNTER PIC S9(7) COMP-3.
       PROCEDURE DIVISION.
           ADD 1 TO COUNTER.
