       IDENTIFICATION DIVISION.
       PROGRAM-ID. HALVING.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01  USED                PIC 99.
       01  ROWS-GIVEN.
           05  FILLER          PIC X(20) VALUE "02A02B02C05A07A07B09".
           05  FILLER          PIC X(13) VALUE "A04A11A11B30A".
       01  ROWS-SEEN.
           05  ROW-SEEN OCCURS 0 TO 11 DEPENDING ON USED
                   ASCENDING KEY CODE-NO SUFFIX INDEXED BY RX.
               10  CODE-NO     PIC 99.
               10  SUFFIX      PIC X.
       01  WANTED              PIC S99.
       01  FOUND-AT            PIC 99.
       PROCEDURE DIVISION.
           MOVE 11 TO USED
           MOVE ROWS-GIVEN TO ROWS-SEEN
           PERFORM VARYING USED FROM 0 BY 1 UNTIL USED > 11
               PERFORM VARYING WANTED FROM -2 BY 1 UNTIL WANTED > 12
                   SEARCH ALL ROW-SEEN
                       AT END DISPLAY " --" WITH NO ADVANCING
                       WHEN CODE-NO (RX) = WANTED
                           SET FOUND-AT TO RX
                           DISPLAY " " FOUND-AT WITH NO ADVANCING
                   END-SEARCH
               END-PERFORM
               SEARCH ALL ROW-SEEN
                   AT END DISPLAY " no 7B"
                   WHEN SUFFIX (RX) = "B" AND CODE-NO (RX) = 7
                       DISPLAY " " ROW-SEEN (RX)
               END-SEARCH
           END-PERFORM
           STOP RUN.
