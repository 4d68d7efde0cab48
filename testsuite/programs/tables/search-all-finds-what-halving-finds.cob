      * Every size of table, every kind of key, and values that are
      * missing or repeated. The index ends where plain halving ends.
       IDENTIFICATION DIVISION.
       PROGRAM-ID. HALVING.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01  USED        PIC 99.
       01  WANTED      PIC 99.
       01  WANTED-TEXT PIC X(11).
       01  WANTED-FINE PIC S99V99.
       01  SHORT-TABLE.
           05  SHORT OCCURS 0 TO 20 DEPENDING ON USED
                   ASCENDING KEY SHORT-KEY INDEXED BY SX.
               10  FILLER      PIC X.
               10  SHORT-KEY   PIC 99.
       01  LONG-TABLE.
           05  LONG OCCURS 0 TO 20 DEPENDING ON USED
                   ASCENDING KEY LONG-KEY INDEXED BY LX.
               10  LONG-KEY    PIC X(11).
       01  PACKED-TABLE.
           05  PACKED OCCURS 0 TO 20 DEPENDING ON USED
                   DESCENDING KEY PACKED-KEY INDEXED BY PX.
               10  PACKED-KEY  PIC S99V9 COMP-3.
       01  N           PIC 99.
       01  BELOW       PIC 99.
       01  ABOVE       PIC 99.
       01  MIDDLE      PIC 99.
       01  EXPECTED    PIC 9.
       01  HITS        PIC 9.
       01  FOUND       PIC 999 VALUE 0.
       PROCEDURE DIVISION.
           MOVE 20 TO USED
           PERFORM VARYING N FROM 1 BY 1 UNTIL N > 20
               COMPUTE WANTED = N / 3
               COMPUTE WANTED = WANTED * 2 + 1
               PERFORM MAKE-KEYS
               MOVE WANTED TO SHORT-KEY (N)
               MOVE WANTED-TEXT TO LONG-KEY (N)
               MOVE WANTED-FINE TO PACKED-KEY (N)
           END-PERFORM
           PERFORM COMPARE-SEARCHES
               VARYING USED FROM 0 BY 1 UNTIL USED > 20
               AFTER WANTED FROM 0 BY 1 UNTIL WANTED > 14
           DISPLAY FOUND " FOUND"
           GOBACK.
       MAKE-KEYS.
           STRING "AB" WANTED "CDEFGHI" DELIMITED SIZE INTO WANTED-TEXT
           COMPUTE WANTED-FINE = 3 - WANTED / 2.
       COMPARE-SEARCHES.
           PERFORM MAKE-KEYS
           MOVE 0 TO BELOW EXPECTED HITS
           MOVE 7 TO MIDDLE
           SET SX LX PX TO 7
           COMPUTE ABOVE = USED + 1
           PERFORM UNTIL ABOVE - BELOW < 2 OR EXPECTED = 3
               COMPUTE MIDDLE = (BELOW + ABOVE) / 2
               EVALUATE TRUE
                   WHEN SHORT-KEY (MIDDLE) = WANTED MOVE 3 TO EXPECTED
                   WHEN SHORT-KEY (MIDDLE) < WANTED MOVE MIDDLE TO BELOW
                   WHEN OTHER MOVE MIDDLE TO ABOVE
               END-EVALUATE
           END-PERFORM
           SEARCH ALL SHORT WHEN SHORT-KEY (SX) = WANTED
               ADD 1 TO HITS FOUND END-SEARCH
           SEARCH ALL LONG WHEN LONG-KEY (LX) = WANTED-TEXT
               ADD 1 TO HITS END-SEARCH
           SEARCH ALL PACKED WHEN PACKED-KEY (PX) = WANTED-FINE
               ADD 1 TO HITS END-SEARCH
           IF HITS NOT = EXPECTED OR MIDDLE NOT = SX OR LX OR PX
               DISPLAY "WRONG FOR " WANTED " AMONG " USED
           END-IF.
