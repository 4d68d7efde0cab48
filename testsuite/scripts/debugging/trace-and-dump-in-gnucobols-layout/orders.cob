       IDENTIFICATION DIVISION.
       PROGRAM-ID. orders.
       ENVIRONMENT DIVISION.
       INPUT-OUTPUT SECTION.
       FILE-CONTROL.
           SELECT JOURNAL ASSIGN "journal".
       DATA DIVISION.
       FILE SECTION.
       FD JOURNAL.
       01 JOURNAL-LINE PIC X(10).
       WORKING-STORAGE SECTION.
       77 I PIC 9 VALUE 1.
       01 BASKET.
          05 OWNER PIC X(5) VALUE "pat".
          05 AMOUNTS.
             10 NET PIC S9(3)V99 COMP-3 VALUE -1.5.
             10 SHOWN PIC ZZ9.99 VALUE 3.
          05 SLOT OCCURS 5 INDEXED BY PLACE.
             10 CODE-1 PIC XX VALUE "t".
             10 COUNTS PIC 9 OCCURS 3.
          05 A-VERY-LONG-NAME-OF-THIRTY-CHAR PIC X VALUE "0".
          05 MARK PIC X OCCURS 1 TO 5 DEPENDING I.
       01 RAW PIC X(4) VALUE X"41000142".
       01 DAMAGED.
          05 AMOUNT PIC 99.
       01 C-TEXT PIC X(4) VALUE X"61620000".
       01 TABBED PIC X(5) VALUE X"61620A0963".
       01 LONG-TEXT PIC X(70) VALUE ALL "abcdefghij".
       01 LATER BASED.
          05 FILLER PIC X.
       PROCEDURE DIVISION.
       MAIN SECTION.
       FIRST-STEP.
           OPEN OUTPUT JOURNAL
           MOVE HIGH-VALUES TO JOURNAL-LINE
           SET PLACE TO 4
           MOVE HIGH-VALUES TO DAMAGED
           MOVE "z" TO CODE-1 (PLACE)
           PERFORM 2 TIMES
               IF I = 1 CONTINUE ELSE EXIT PERFORM END-IF
               ADD 1 TO I
           END-PERFORM
           EVALUATE I
               WHEN 1 CONTINUE
               WHEN 2 CALL "check" USING OWNER I
           END-EVALUATE
           PERFORM VARYING I FROM 2 BY 1
                   UNTIL I = 3
               CONTINUE
           END-PERFORM
           PERFORM IDLE
           PERFORM LAST-STEP.
       IDLE.
           EXIT.
       LAST-STEP.
           CALL "check" USING OWNER BY CONTENT "0".
       END PROGRAM orders.
       IDENTIFICATION DIVISION.
       PROGRAM-ID. check.
       DATA DIVISION.
       LINKAGE SECTION.
       01 WORD PIC X(5).
       01 AT-BYTE PIC 9.
       PROCEDURE DIVISION USING WORD AT-BYTE.
           MOVE "x" TO WORD (AT-BYTE:1)
           GOBACK.
       END PROGRAM check.
