       IDENTIFICATION DIVISION.
       PROGRAM-ID. MONTHS.
       ENVIRONMENT DIVISION.
       INPUT-OUTPUT SECTION.
       FILE-CONTROL.
           SELECT LOG-FILE ASSIGN TO "log.txt" LINE SEQUENTIAL.
       DATA DIVISION.
       FILE SECTION.
       FD  LOG-FILE.
       01  LOG-LINE            PIC X(8).
       WORKING-STORAGE SECTION.
       01  TOTALS.
           05  MONTH-TOTAL     PIC 9 OCCURS 3 VALUE 2.
       01  M                   PIC 99 VALUE 13.
       PROCEDURE DIVISION.
       100-BEGIN.
           OPEN OUTPUT LOG-FILE
           WRITE LOG-LINE FROM "written"
           DISPLAY FUNCTION SUM (MONTH-TOTAL (ALL)).
       200-POST.
           ADD 1 TO MONTH-TOTAL (M)
           DISPLAY "not reached".
