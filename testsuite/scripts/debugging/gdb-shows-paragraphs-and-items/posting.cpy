           ADD 1 TO QUANTITY
           CALL "rounder" USING NET.
