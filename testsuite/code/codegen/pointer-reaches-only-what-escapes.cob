      *> flags: --emit=llvm -O2 -x
      *> never: call *@lent_changed
      *> has: call *@passed_changed
       IDENTIFICATION DIVISION.
       PROGRAM-ID. prog.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01 LENT PIC X.
       01 PASSED PIC X.
       01 LINKED PIC X BASED.
       PROCEDURE DIVISION.
           PERFORM 9 TIMES
               DISPLAY LENT
               CALL "other" USING PASSED
                   RETURNING ADDRESS OF LINKED
               MOVE "A" TO LENT PASSED
               MOVE "B" TO LINKED
               IF LENT NOT = "A" CALL STATIC "lent_changed" END-IF
               IF PASSED NOT = "A" CALL STATIC "passed_changed" END-IF
           END-PERFORM.
