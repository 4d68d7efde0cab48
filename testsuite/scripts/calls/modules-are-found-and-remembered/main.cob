PROGRAM-ID. main.
PROCEDURE DIVISION.
    CALL "reading" ON EXCEPTION DISPLAY "not known yet" END-CALL
    CALL "meter"
    CALL "reading"
    CANCEL "meter"
    CALL "reading"
    STOP RUN.
