       IDENTIFICATION DIVISION.
       PROGRAM-ID. ARITHMETIC-TEST.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01 R PIC S9(3)V99.
       01 Q PIC 9.
       01 REST PIC 99.
       PROCEDURE DIVISION.
           COMPUTE R = 1 / 3 * 3          DISPLAY R
           COMPUTE R ROUNDED = 1 / 3 * 3  DISPLAY R
           COMPUTE R = 7 / (1 / 7)        DISPLAY R
           COMPUTE R = -2 / 3 + 1 / 6     DISPLAY R
           DIVIDE 1000 BY 7 GIVING Q REMAINDER REST
               ON SIZE ERROR DISPLAY "the remainder is stored: " REST
           END-DIVIDE.
