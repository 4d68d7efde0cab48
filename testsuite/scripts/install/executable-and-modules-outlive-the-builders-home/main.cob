PROGRAM-ID. main-program.
PROCEDURE DIVISION.
    CALL "length" USING "seven!!"
    CALL "count" USING "a" "b".
