       IDENTIFICATION DIVISION.
       PROGRAM-ID. copybooks.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       COPY screenio.
       COPY sqlca.
       COPY sqlda.
       01 FCD.
           COPY xfhfcd.
       PROCEDURE DIVISION.
           DISPLAY COB-SCR-F12 " " COB-SCR-ESC " " COB-COLOR-RED
           DISPLAY SQLCAID SQLCODE " " ESQL-VARCHAR
           DISPLAY LENGTH OF FCD " " FCD--RELATIVE-ORG
           STOP RUN.
