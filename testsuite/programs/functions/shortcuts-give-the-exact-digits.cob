       IDENTIFICATION DIVISION.
       PROGRAM-ID. prog.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01 SAMPLES.
          05 PIC S9(5)V99 VALUE 0.
          05 PIC S9(5)V99 VALUE 1.
          05 PIC S9(5)V99 VALUE -0.5.
          05 PIC S9(5)V99 VALUE 6.25.
          05 PIC S9(5)V99 VALUE 144.
          05 PIC S9(5)V99 VALUE -12345.67.
       01 REDEFINES SAMPLES.
          05 SAMPLE PIC S9(5)V99 OCCURS 6.
       01 I PIC 9.
       01 X PIC S9(5)V99.
       01 N PIC S99.
       01 R PIC -(18)9.9(4) OCCURS 4.
       01 SHOWN PIC $$$,$$9.99CR.
       01 REAL COMP-2.
       PROCEDURE DIVISION.
           PERFORM VARYING I FROM 1 BY 1 UNTIL I > 6
               MOVE SAMPLE (I) TO X
               COMPUTE R (1) = FUNCTION MEAN (X I 7)
               COMPUTE R (2) = FUNCTION MEDIAN (X I 7)
               COMPUTE R (3) = FUNCTION MIDRANGE (X I 7)
               COMPUTE R (4) = FUNCTION RANGE (X I)
                   + FUNCTION FRACTION-PART (X)
               PERFORM SHOW
               MOVE FUNCTION VARIANCE (X I 7) TO R (1)
               MOVE FUNCTION STANDARD-DEVIATION (X I) TO R (2)
               MOVE FUNCTION PRESENT-VALUE (0.25 X I) TO R (3)
               MOVE FUNCTION SQRT (X) TO R (4)
               PERFORM SHOW
               MOVE FUNCTION ASIN (X) TO R (1)
               MOVE FUNCTION ACOS (X) TO R (2)
               MOVE FUNCTION TAN (X) TO R (3)
               COMPUTE R (4) = FUNCTION INTEGER (FUNCTION SQRT (X))
               PERFORM SHOW
               MOVE X TO SHOWN REAL
               MOVE SHOWN TO R (1)
               MOVE REAL TO R (2)
               COMPUTE R (3) = FUNCTION NUMVAL-C (SHOWN, "$")
               COMPUTE N = I * I - 4
               COMPUTE R (4) = (2 * I - 3) ** N + X / 10 ** I
               PERFORM SHOW
               IF FUNCTION SQRT (X) = 2.5 OR 12
                   DISPLAY "a square"
               END-IF
               IF FUNCTION NUMVAL (SHOWN (4:7)) > 6.25
                   DISPLAY "more"
               END-IF
           END-PERFORM
           GOBACK.
       SHOW.
           DISPLAY FUNCTION TRIM (R (1)) " " FUNCTION TRIM (R (2)) " "
               FUNCTION TRIM (R (3)) " " FUNCTION TRIM (R (4)).
