       IDENTIFICATION DIVISION.
       PROGRAM-ID. ARITHMETIC-TEST.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01 R      PIC S9(9)V99.
       01 FINE   PIC S9V9(20).
       01 RATE   PIC 99V999 VALUE 6.125.
       01 N      PIC 999.
       01 HALF   COMP-2 VALUE 0.5.
       PROCEDURE DIVISION.
           PERFORM VARYING N FROM 1 BY 120 UNTIL N > 361
               COMPUTE R ROUNDED = 250000 * (RATE / 1200)
                   / (1 - (1 + RATE / 1200) ** (0 - N))
               DISPLAY N " " R
           END-PERFORM
           MOVE 2 TO N
           COMPUTE R = 1.5 ** N                   DISPLAY R
           COMPUTE R ROUNDED = 0.5 ** (N + 1)     DISPLAY R
           COMPUTE R = FUNCTION SQRT (N * 72)     DISPLAY R
           COMPUTE R = FUNCTION SQRT (N)          DISPLAY R
           COMPUTE R = (0 - 3) ** (N + 1)         DISPLAY R
           COMPUTE R = HALF * 3                   DISPLAY R
           COMPUTE R = 100 * FUNCTION ANNUITY (0.1, N) DISPLAY R
           COMPUTE FINE = FUNCTION SQRT (N)       DISPLAY FINE
           COMPUTE R = 10 ** (N * 5)
               ON SIZE ERROR DISPLAY "too large, still " R
           END-COMPUTE
           COMPUTE R = N ** N / (N - 2)
               ON SIZE ERROR DISPLAY "by zero, still " R
           END-COMPUTE.
