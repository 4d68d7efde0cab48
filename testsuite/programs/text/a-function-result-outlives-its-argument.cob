       IDENTIFICATION DIVISION.
       PROGRAM-ID. TEXT-TEST.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01 A PIC X(8) VALUE "  ab,cd".
       01 B PIC X(8).
       01 LOWER-SET PIC X(3) VALUE "abc".
       01 UPPER-SET PIC X(3) VALUE "ABC".
       PROCEDURE DIVISION.
           UNSTRING FUNCTION TRIM (A) DELIMITED BY "," INTO A B
           DISPLAY "[" A "][" B "]"
           MOVE FUNCTION TRIM (FUNCTION REVERSE (A)) TO A
           DISPLAY "[" A "]"
           PERFORM 2 TIMES
               MOVE "cabbage" TO B
               INSPECT B CONVERTING LOWER-SET TO UPPER-SET AFTER "c"
               DISPLAY B
               MOVE "123" TO UPPER-SET
           END-PERFORM.
