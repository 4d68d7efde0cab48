*> flags: -free
PROGRAM-ID. outer.
PROCEDURE DIVISION.
    CALL "inner"
    STOP RUN.
ENTRY "callback".
    DISPLAY "an ENTRY of an active program may be called"
    GOBACK.
END PROGRAM outer.

PROGRAM-ID. inner.
PROCEDURE DIVISION.
    CALL "outer" ON EXCEPTION DISPLAY FUNCTION TRIM (FUNCTION EXCEPTION-STATUS) END-CALL
    CALL "callback"
    GOBACK.
END PROGRAM inner.
