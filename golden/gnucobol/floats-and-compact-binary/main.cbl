       IDENTIFICATION DIVISION.
       PROGRAM-ID. USAGES.
       ENVIRONMENT DIVISION.
       CONFIGURATION SECTION.
       SPECIAL-NAMES. DECIMAL-POINT IS COMMA.
       INPUT-OUTPUT SECTION.
       FILE-CONTROL. SELECT WORK ASSIGN TO "work".
       DATA DIVISION.
       FILE SECTION.
       SD  WORK.
       01  WORK-REC.
           05  WORK-KEY    FLOAT-LONG.
       WORKING-STORAGE SECTION.
       01  S               COMP-1.
       01  D               COMP-2.
       01  STEP            COMP-2.
       01  EVERY-PLACE     PIC 9(3)V9(20).
       01  N               PIC S9(5)V9(4).
       01  T               PIC X(9) VALUE "1.234,75".
       01  PACKED-REC.
           05  ONE-BYTE    PIC X COMP-X.
           05  THREE-BYTES PIC XXX COMP-X.
           05  FIVE-DIGITS PIC 9(5) COMP-N.
           05  NO-SIGN     PIC 9(3) COMP-6.
       PROCEDURE DIVISION.
       BEGIN.
           MOVE 0,07 TO S D
           COMPUTE N = D * 100
           DISPLAY N
           IF S = 0,07 AND S = D DISPLAY "CLOSE ENOUGH" END-IF
           DISPLAY S " " D
           COMPUTE D = 1 / 3000000
           COMPUTE S = 123456789012345
           DISPLAY S " " D
           MOVE 2 TO D
           ADD 0,5 TO D
           MULTIPLY D BY D
           MOVE D TO N
           DISPLAY N
           COMPUTE STEP = 1 / 7
           PERFORM 1000 TIMES ADD STEP TO D END-PERFORM
           PERFORM 300 TIMES SUBTRACT STEP FROM D END-PERFORM
           COMPUTE EVERY-PLACE = D
           DISPLAY EVERY-PLACE
           MOVE T TO N
           DISPLAY N
           COMPUTE ONE-BYTE = 65
           COMPUTE THREE-BYTES = 4342596
           MOVE 17734 TO FIVE-DIGITS
           MOVE 1748 TO NO-SIGN
           IF PACKED-REC = X"414243440045460748"
               DISPLAY THREE-BYTES " " FIVE-DIGITS " " NO-SIGN
           END-IF
           SORT WORK ASCENDING WORK-KEY
               INPUT PROCEDURE FILL-WORK OUTPUT PROCEDURE SHOW-WORK
           STOP RUN.
       FILL-WORK.
           MOVE 3 TO WORK-KEY RELEASE WORK-REC
           MOVE -2 TO WORK-KEY RELEASE WORK-REC
           MOVE -40 TO WORK-KEY RELEASE WORK-REC.
       SHOW-WORK.
           PERFORM 3 TIMES
               RETURN WORK AT END STOP RUN END-RETURN
               DISPLAY WORK-KEY
           END-PERFORM.
