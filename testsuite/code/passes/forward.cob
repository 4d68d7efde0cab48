       IDENTIFICATION DIVISION.
       PROGRAM-ID. prog.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01 PRICES.
          05 PRICE PIC S9(5) COMP-3 OCCURS 10.
          05 TAX PIC S9(5) COMP-3 OCCURS 10.
       01 ONE BINARY-LONG.
       01 TWO BINARY-LONG.
       01 TOTAL PIC S9(9) COMP-3.
       01 PASSED PIC S9(5) COMP-3.
       01 LINKED PIC S9(5) COMP-3 BASED.
       PROCEDURE DIVISION.
           COPY EACH.
       START-UP.
           ACCEPT ONE
           ACCEPT TWO.
       LOAD-AFTER-STORE.
      *> never: load packed
           COMPUTE PRICE (ONE) = TWO
           ADD PRICE (ONE) TO TOTAL.
       STORED-ITEM-IS-VALID.
      *> never: valid
           COMPUTE PRICE (ONE) = TWO
           IF PRICE (ONE) NOT NUMERIC DISPLAY "bad" END-IF.
       LOADED-ITEM-MAY-BE-JUNK.
      *> has: valid packed
           ADD PRICE (ONE) TO TOTAL
           IF PRICE (ONE) NOT NUMERIC DISPLAY "bad" END-IF.
       ANOTHER-SUBSCRIPT-MAY-STRAY.
      *> has: load packed
           COMPUTE PRICE (ONE) = TWO
           COMPUTE TAX (TWO) = TWO
           ADD PRICE (ONE) TO TOTAL.
       STORED-ON-ONE-WAY-ONLY.
      *> has: load packed
           IF TWO > 0 COMPUTE PRICE (ONE) = TWO END-IF
           ADD PRICE (ONE) TO TOTAL.
       CALL-MAY-CHANGE-IT.
      *> has: load packed.s5 [PASSED
           COMPUTE PASSED = TWO
           CALL "other" USING PASSED
           ADD PASSED TO TOTAL.
       POINTER-MAY-LEAD-TO-IT.
      *> has: load packed.s5 [PASSED
           COMPUTE PASSED = TWO
           COMPUTE LINKED = ONE
           ADD PASSED TO TOTAL.
