PROGRAM-ID. main.
PROCEDURE DIVISION.
    CALL "chisel" ON EXCEPTION DISPLAY "chisel is not known" END-CALL
    CALL "tools.lbr"
    CALL "chisel"
    CALL "mallet"
    CALL "counter"
    CANCEL "counter"
    CALL "counter"
    CALL "step"
    CANCEL "step"
    CALL "SYSTEM" USING "rm step.so; cp new.so step.so"
    CALL "step"
    STOP RUN RETURNING 0.
