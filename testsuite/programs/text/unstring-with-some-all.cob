       IDENTIFICATION DIVISION.
       PROGRAM-ID. prog.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01 LINE-IN PIC X(12) VALUE "a,,b;;;c,;d".
       01 PARTS.
          05 PART PIC XX OCCURS 6.
       01 MARK PIC X VALUE ";".
       PROCEDURE DIVISION.
           UNSTRING LINE-IN DELIMITED "," OR ALL ";"
               INTO PART (1) PART (2) PART (3) PART (4) PART (5)
                    PART (6)
           DISPLAY PARTS "|"
      * The first of two equal delimiters decides.
           UNSTRING LINE-IN DELIMITED MARK OR ALL ";" OR ALL ","
               INTO PART (1) PART (2) PART (3) PART (4) PART (5)
                    PART (6)
           DISPLAY PARTS "|"
           GOBACK.
