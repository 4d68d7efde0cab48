       IDENTIFICATION DIVISION.
       PROGRAM-ID. prog.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01 VALID-ONE PIC 99.
       01 JUNK-GROUP.
          05 JUNK PIC 99.
       01 UNUSED-RESULT PIC 9(4).
       01 NOTE PIC XX.
       PROCEDURE DIVISION.
           COPY EACH.
       START-UP.
           ADD 1 TO VALID-ONE
           ACCEPT NOTE
           MOVE NOTE TO JUNK-GROUP.
       ONLY-NUMBERS-ARE-STORED.
      *> has: load native [VALID-ONE*; 0..=99
           COMPUTE UNUSED-RESULT = VALID-ONE * 2.
       JUNK-CAN-EXCEED-THE-PICTURE.
      *> has: load native [JUNK*; 0..=165
           COMPUTE UNUSED-RESULT = JUNK * 2.
       DECIDED-BY-BOUNDS.
      *> never: ferrocob_display
      *> never: load
           IF VALID-ONE > 99 DISPLAY "never" END-IF.
       NOT-DECIDED-FOR-JUNK.
      *> has: ferrocob_display
           IF JUNK > 99 DISPLAY "junk" END-IF.
