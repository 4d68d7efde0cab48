      *> Embedded SQL on SQLite:
      *>     cobc -x accounts.cob
      *>     COB_SQL_URL=sqlite:bank.db ./accounts
      *> Each run adds a month's interest.
       IDENTIFICATION DIVISION.
       PROGRAM-ID. accounts.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
           EXEC SQL INCLUDE SQLCA END-EXEC.
       01  ACCOUNT.
           05  HOLDER      PIC X(10).
           05  BALANCE     PIC S9(9)V99 COMP-3.
       01  RATE            PIC SV9(4) COMP-3 VALUE .0025.
       01  BALANCE-OUT     PIC ZZZ,ZZZ,ZZ9.99.
           EXEC SQL DECLARE RICHEST_FIRST CURSOR FOR
               SELECT HOLDER, BALANCE FROM ACCOUNTS
               ORDER BY BALANCE DESC
           END-EXEC.
       PROCEDURE DIVISION.
           EXEC SQL CREATE TABLE ACCOUNTS (
               HOLDER  CHAR(10) NOT NULL PRIMARY KEY,
               BALANCE DECIMAL(11,2) NOT NULL)
           END-EXEC
           IF SQLCODE = 0
               EXEC SQL INSERT INTO ACCOUNTS
                   VALUES ('Payroll', 950.00), ('Reserve', 12000.50)
               END-EXEC
           END-IF
           EXEC SQL WHENEVER SQLERROR GO TO FAILED END-EXEC
           EXEC SQL UPDATE ACCOUNTS
               SET BALANCE = BALANCE + BALANCE * :RATE
           END-EXEC
           EXEC SQL OPEN RICHEST_FIRST END-EXEC
           PERFORM UNTIL SQLCODE = 100
               EXEC SQL FETCH RICHEST_FIRST INTO :ACCOUNT END-EXEC
               IF SQLCODE = 0
                   MOVE BALANCE TO BALANCE-OUT
                   DISPLAY HOLDER BALANCE-OUT
               END-IF
           END-PERFORM
           EXEC SQL COMMIT END-EXEC
           STOP RUN.
       FAILED.
           DISPLAY SQLERRMC(1:SQLERRML) UPON SYSERR
           EXEC SQL WHENEVER SQLERROR CONTINUE END-EXEC
           EXEC SQL ROLLBACK END-EXEC
           STOP RUN RETURNING 1.
