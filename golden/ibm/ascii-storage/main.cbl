       CBL CODEPAGE(500)
       IDENTIFICATION DIVISION.
       PROGRAM-ID. CONVERTED.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01  CODES.
           05  LETTER          PIC X OCCURS 2 VALUE 'A'.
           05  DIGIT           PIC X VALUE '1'.
       01  CREDIT              PIC S999 VALUE +125.
       01  DEBIT               PIC S999 VALUE -125.
       01  N                   PIC 9 VALUE 3.
       PROCEDURE DIVISION.
           IF DIGIT < LETTER (1) AND DIGIT = X'31'
               DISPLAY 'ASCII'
           END-IF
           DISPLAY CREDIT ' ' DEBIT ' ' LETTER (N)
           MOVE 4 TO RETURN-CODE
           DISPLAY RETURN-CODE
           MOVE 0 TO RETURN-CODE
           GOBACK.
