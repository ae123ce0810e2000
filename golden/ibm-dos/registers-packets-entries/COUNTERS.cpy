       77  I         PIC 9.
       77  J         PIC 9.
       77  STAMP     PIC X(8).
       77  TRACK-AREA PIC X(11).
       77  PRICE     PIC 9V99.
       77  SHOWN     PIC 9.99.
       01  TWO-CARDS.
           02 FILLER PIC X(80).
           02 TAIL   PIC X(4).
       01 CELLS.
           02 CELL   PIC XX OCCURS 3.
