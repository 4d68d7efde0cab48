       IDENTIFICATION DIVISION.
       PROGRAM-ID. numbered.
       PROCEDURE DIVISION.
       00.
           PERFORM 10 2 TIMES
           GOBACK.
       10.
           DISPLAY "ten".
