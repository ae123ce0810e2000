       CBL NOTRUNC
       IDENTIFICATION DIVISION.
       PROGRAM-ID. NEAR.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       77  I               PIC S9 COMP VALUE 0.
       77  J               PIC S9 COMP VALUE 3.
       77  SMALL           PIC S99 COMP VALUE 99.
       77  RIGHT-TAG       PIC X(5) JUSTIFIED RIGHT VALUE 'AB'.
       77  RATIO           COMP-2.
       77  SHOWN           PIC -9.99.
       77  SIGNED-ITEM     PIC S99 VALUE -12.
       77  DIGITS-IN       PIC X(3) VALUE ' 1 '.
       01  SHELF.
           05  HEAD        PIC XX VALUE 'HH'.
           05  BIN-ROW OCCURS 2 INDEXED BY RX.
               10  BIN     PIC X OCCURS 2.
           05  TAIL        PIC XX VALUE 'TT'.
       01  TALLIES.
           05  FIRST-ONE   PIC 9 VALUE 7.
           05  COUNTER     PIC 9 OCCURS 2.
           05  LAST-ONE    PIC 9 VALUE 4.
       01  PACKET.
           05  USED        PIC 9 VALUE 1.
           05  PART        PIC X OCCURS 3 DEPENDING ON USED.
           05  TRAILER     PIC XX.
       01  MISNAMED.
           05  AS-TEXT     PIC XX VALUE SPACES.
           05  AS-PACKED REDEFINES NO-SUCH-NAME PIC S999 COMP-3.
       PROCEDURE DIVISION.
       NEIGHBOURS.
           MOVE 'HHABCDTT' TO SHELF.
           DISPLAY BIN-ROW (I) BIN-ROW (J) BIN (1, J) BIN (J, 2).
           MOVE '*' TO BIN (J, I).
           ADD COUNTER (I) TO COUNTER (J).
           DISPLAY SHELF ' ' LAST-ONE COUNTER (3).
       SLIDES.
           MOVE 3 TO USED. MOVE '3ABCYZ' TO PACKET.
           MOVE 1 TO USED. DISPLAY PACKET ' ' TRAILER.
           MOVE '3PQRST' TO PACKET. DISPLAY PACKET ' ' TRAILER.
           SET RX TO 2. DISPLAY PART (RX).
       VALUES-SEEN.
           DISPLAY '(' RIGHT-TAG ')'.
           ADD 1 TO SMALL ON SIZE ERROR DISPLAY 'PICTURE IS THE LIMIT'.
           COMPUTE RATIO = 7 / 2. MOVE RATIO TO SHOWN. DISPLAY SHOWN.
           COMPUTE RATIO = 7.0E0 / 2. DISPLAY RATIO.
           IF SIGNED-ITEM = '12' DISPLAY 'SIGN REMOVED'.
           MOVE DIGITS-IN TO SMALL. DISPLAY SMALL.
           ADD 1 TO AS-PACKED.
           DISPLAY 'NOT REACHED'.
           STOP RUN.
