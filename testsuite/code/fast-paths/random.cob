       IDENTIFICATION DIVISION.
       PROGRAM-ID. prog.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01 DIE PIC 9 EXTERNAL.
       PROCEDURE DIVISION.
           COPY EACH.
       DRAWN-BEFOREHAND.
      *> has: call ferrocob_random
      *> has: call ferrocob_estimate_rounded
           COMPUTE DIE = FUNCTION RANDOM * 6 + 1.
       SEEDED.
      *> never: ferrocob_estimate_rounded
           COMPUTE DIE = FUNCTION RANDOM (7) + FUNCTION RANDOM.
