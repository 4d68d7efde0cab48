       IDENTIFICATION DIVISION.
       PROGRAM-ID. CONTROL-TEST.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01 I PIC 9.
       PROCEDURE DIVISION.
       MAIN SECTION.
       FIRST-PART.
           PERFORM VARYING I FROM 1 BY 1 UNTIL I > 5
               IF I = 2 EXIT PERFORM CYCLE END-IF
               IF I = 4 EXIT PERFORM END-IF
               DISPLAY "pass " I
           END-PERFORM
           PERFORM GATE THRU GATE-END 2 TIMES
           PERFORM EARLY
           IF I = 4 NEXT SENTENCE END-IF
           DISPLAY "skipped".
           STOP RUN.
       GATE.
           GO TO ONCE-ONLY.
       ONCE-ONLY.
           ALTER GATE TO PROCEED TO GATE-END
           DISPLAY "first time".
       GATE-END.
           DISPLAY "each time".
       EARLY SECTION.
       ONE.
           IF I > 0 EXIT PARAGRAPH END-IF
           DISPLAY "skipped".
       TWO.
           DISPLAY "second paragraph"
           EXIT SECTION.
       THREE.
           DISPLAY "skipped".
