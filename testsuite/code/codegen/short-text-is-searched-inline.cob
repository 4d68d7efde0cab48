      *> flags: --emit=llvm -O2 -x
      *> never: @ferrocob_leading
      *> never: @ferrocob_trailing
      *> never: @ferrocob_until
      *> never: @ferrocob_reverse
      *> never: @ferrocob_shift_range
      *> never: @ferrocob_resolve
      *> has: @ferrocob_count
       IDENTIFICATION DIVISION.
       PROGRAM-ID. prog.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01 SHORT-TEXT PIC X(63) EXTERNAL.
       01 LONG-TEXT PIC X(65) EXTERNAL.
       01 N BINARY-LONG EXTERNAL.
       PROCEDURE DIVISION.
           PERFORM UNTIL N = 0
               MOVE FUNCTION TRIM (SHORT-TEXT) TO LONG-TEXT
               MOVE FUNCTION REVERSE (LONG-TEXT) TO SHORT-TEXT
               STRING SHORT-TEXT DELIMITED "," INTO LONG-TEXT
               CALL "CBL_TOUPPER" USING LONG-TEXT BY VALUE 65
               INSPECT LONG-TEXT TALLYING N FOR ALL "A"
           END-PERFORM.
