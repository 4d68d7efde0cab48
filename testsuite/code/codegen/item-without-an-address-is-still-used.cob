      *> flags: --emit=llvm -O2 -x
      *> has: store i8 66, ptr null
       IDENTIFICATION DIVISION.
       PROGRAM-ID. prog.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01 LINKED PIC X BASED.
       PROCEDURE DIVISION.
           PERFORM 9 TIMES
               SET ADDRESS OF LINKED TO NULL
               MOVE "B" TO LINKED
               DISPLAY "stored"
           END-PERFORM.
