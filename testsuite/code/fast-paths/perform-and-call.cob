       IDENTIFICATION DIVISION.
       PROGRAM-ID. prog.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01 NAME-ONE PIC X(8) EXTERNAL.
       PROCEDURE DIVISION.
           COPY EACH.
       PERFORM-IS-A-CALL.
      *> has: call TARGET-IS-REMEMBERED()
      *> never: ferrocob_perform_push
           PERFORM TARGET-IS-REMEMBERED.
       TARGET-IS-REMEMBERED.
      *> rarely: call ferrocob_resolve
           CALL "other".
