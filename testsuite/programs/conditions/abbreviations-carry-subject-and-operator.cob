       IDENTIFICATION DIVISION.
       PROGRAM-ID. CONDITIONS-TEST.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01 A PIC 9.
          88 SMALL VALUE 0 THRU 2, 4 WHEN SET TO FALSE IS 9.
       01 MARKS PIC X(6).
       PROCEDURE DIVISION.
           PERFORM VARYING A FROM 0 BY 2 UNTIL A > 6
               MOVE ALL "-" TO MARKS
               IF A = 2 OR 6 MOVE "a" TO MARKS (1:1) END-IF
               IF A NOT = 2 AND 6 MOVE "b" TO MARKS (2:1) END-IF
               IF A > 1 AND NOT 3 MOVE "c" TO MARKS (3:1) END-IF
               IF A > 0 AND NOT < 4 AND 6 MOVE "d" TO MARKS (4:1) END-IF
               IF NOT (SMALL OR A ZERO) MOVE "e" TO MARKS (5:1) END-IF
               EVALUATE A ALSO TRUE
                   WHEN > 4 ALSO ANY      MOVE "f" TO MARKS (6:1)
                   WHEN NOT 1 THRU 3 ALSO SMALL MOVE "g" TO MARKS (6:1)
               END-EVALUATE
               DISPLAY A " " MARKS
           END-PERFORM
           SET SMALL TO FALSE
           DISPLAY A.
