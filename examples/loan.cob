      * Prints the repayment schedule of a one-year loan.
       IDENTIFICATION DIVISION.
       PROGRAM-ID. loan.

       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01  LOAN-TERMS.
           05  PRINCIPAL       PIC 9(7)V99  COMP-3 VALUE 25000.
           05  YEARLY-RATE     PIC V9(4)    COMP-3 VALUE .0675.
           05  MONTHS          PIC 99       COMP   VALUE 12.
       01  MONTHLY-RATE        PIC V9(10)   COMP-3.
       01  PAYMENT             PIC 9(7)V99  COMP-3.
       01  INTEREST            PIC 9(7)V99  COMP-3.
       01  TOTAL-INTEREST      PIC 9(7)V99  COMP-3 VALUE ZERO.
       01  BALANCE             PIC S9(7)V99 COMP-3.
       01  MONTH               PIC 99       COMP.
       01  SCHEDULE-LINE.
           05  LINE-MONTH      PIC Z(4)9.
           05  LINE-PAYMENT    PIC B$$$,$$9.99.
           05  LINE-INTEREST   PIC B$$$,$$9.99.
           05  LINE-BALANCE    PIC B$$$,$$9.99.

       PROCEDURE DIVISION.
       PRINT-SCHEDULE.
           COMPUTE MONTHLY-RATE ROUNDED = YEARLY-RATE / 12
           COMPUTE PAYMENT ROUNDED = PRINCIPAL * MONTHLY-RATE
               / (1 - (1 + MONTHLY-RATE) ** (- MONTHS))
           MOVE PRINCIPAL TO BALANCE
           DISPLAY "Month    Payment   Interest    Balance"
           PERFORM PAY-ONE-MONTH
               VARYING MONTH FROM 1 BY 1 UNTIL MONTH > MONTHS
           MOVE TOTAL-INTEREST TO LINE-INTEREST
           DISPLAY "Total           " LINE-INTEREST
           STOP RUN.

       PAY-ONE-MONTH.
           COMPUTE INTEREST ROUNDED = BALANCE * MONTHLY-RATE
      * The last payment absorbs the rounding of the others.
           IF MONTH = MONTHS
               ADD BALANCE INTEREST GIVING PAYMENT
           END-IF
           COMPUTE BALANCE = BALANCE + INTEREST - PAYMENT
           ADD INTEREST TO TOTAL-INTEREST
           MOVE MONTH TO LINE-MONTH
           MOVE PAYMENT TO LINE-PAYMENT
           MOVE INTEREST TO LINE-INTEREST
           MOVE BALANCE TO LINE-BALANCE
           DISPLAY SCHEDULE-LINE.
