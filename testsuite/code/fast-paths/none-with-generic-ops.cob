      *> flags: --generic-ops
      *> has: call ferrocob_pop_store
      *> has: call ferrocob_move(
      *> has: call ferrocob_compare(
      *> has: call ferrocob_tally
      *> has: call ferrocob_next_piece
      *> has: call ferrocob_intrinsic
      *> never: ferrocob_estimate
      *> never: edit "
       IDENTIFICATION DIVISION.
       PROGRAM-ID. prog.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01 AMOUNT PIC S9(5)V99 EXTERNAL.
       01 EDITED PIC Z(5).99 EXTERNAL.
       01 NOTE PIC X(9) EXTERNAL.
       PROCEDURE DIVISION.
           COMPUTE AMOUNT = AMOUNT ** 0.5
           MOVE AMOUNT TO EDITED
           IF NOTE = "A" MOVE FUNCTION TRIM (NOTE) TO NOTE END-IF
           INSPECT NOTE TALLYING AMOUNT FOR ALL ","
           UNSTRING NOTE DELIMITED "," INTO AMOUNT.
