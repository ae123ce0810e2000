       IDENTIFICATION DIVISION.
       PROGRAM-ID. READER.
       ENVIRONMENT DIVISION.
       INPUT-OUTPUT SECTION.
       FILE-CONTROL.
           SELECT RATES ASSIGN TO "rates.dat".
       DATA DIVISION.
       FILE SECTION.
       FD  RATES.
       01  RATE                PIC X(8).
       PROCEDURE DIVISION.
       BEGIN.
           DISPLAY "opening"
           OPEN INPUT RATES
           DISPLAY "not reached".
