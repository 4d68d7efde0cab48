       IDENTIFICATION DIVISION.
       PROGRAM-ID. prog.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01 NOTE PIC X(40) EXTERNAL.
       01 ONE PIC X(10) EXTERNAL.
       01 TWO PIC X(10) EXTERNAL.
       01 SIGNED-ONE PIC S9(4) EXTERNAL.
       01 HITS PIC 99 EXTERNAL.
       01 MARK PIC X EXTERNAL.
       01 TABLES.
          05 CLEARED PIC S9(5) COMP-3 OCCURS 5000.
       PROCEDURE DIVISION.
           COPY EACH.
       COUNTING.
      *> has: call ferrocob_count
      *> never: ferrocob_tally
           INSPECT NOTE TALLYING HITS FOR ALL "," ALL ";".
       PHRASES-THAT-COMPETE.
      *> has: call ferrocob_tally
           INSPECT NOTE TALLYING HITS FOR ALL "," ALL MARK.
       SIGN-IS-NO-CHARACTER.
      *> has: call ferrocob_tally
           INSPECT SIGNED-ONE TALLYING HITS FOR ALL "1".
       REPLACING-CHARACTERS.
      *> never: ferrocob_replace
           INSPECT NOTE REPLACING LEADING SPACE BY "0" BEFORE ","
           INSPECT NOTE REPLACING FIRST "ab" BY "cd"
           INSPECT NOTE REPLACING ALL "," BY ";" ALL "." BY ",".
       CONVERTING-A-RANGE.
      *> has: call ferrocob_shift_range
      *> never: ferrocob_translate
           INSPECT NOTE CONVERTING "abc" TO "ABC".
       CONVERTING-BY-ITEMS.
      *> has: call ferrocob_translate
      *> rarely: call ferrocob_conversion
           INSPECT NOTE CONVERTING ONE TO TWO.
       STRING-TO-A-CHARACTER.
      *> has: call ferrocob_until
      *> never: describe
           STRING ONE DELIMITED SPACE TWO DELIMITED SIZE INTO NOTE.
       SINGLE-DELIMITERS.
      *> has: call ferrocob_positions
      *> never: ferrocob_next_piece
           UNSTRING NOTE DELIMITED "," OR MARK INTO ONE TWO.
       DELIMITER-THAT-IS-RECEIVED.
      *> never: ferrocob_positions
           UNSTRING NOTE DELIMITED MARK INTO MARK TWO.
       TEXT-FUNCTIONS.
      *> never: ferrocob_intrinsic
           MOVE FUNCTION UPPER-CASE (FUNCTION TRIM (NOTE)) TO ONE
           MOVE FUNCTION REVERSE (ONE) TO TWO
           MOVE FUNCTION CHAR (HITS) TO MARK.
       INITIALIZING-A-TABLE.
      *> has: call ferrocob_replicate
      *> never: store packed
           INITIALIZE TABLES.
       CONCATENATION.
      *> never: ferrocob_intrinsic
           MOVE FUNCTION CONCATENATE (ONE, FUNCTION TRIM (TWO)) TO NOTE.
       SOME-DELIMITERS-ARE-ALL.
      *> has: call ferrocob_positions
      *> never: ferrocob_next_piece
           UNSTRING NOTE DELIMITED "," OR ALL ";" INTO ONE TWO.
       LOGICAL-ROUTINE.
      *> never: call
           CALL "CBL_XOR" USING ONE TWO BY VALUE 10.
       LOGICAL-ROUTINE-PAST-ITS-ITEMS.
      *> rarely: call ferrocob_resolve
           CALL "CBL_XOR" USING ONE TWO BY VALUE 11.
