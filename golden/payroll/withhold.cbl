      * Takes tax from the gross pay, by bands.
       IDENTIFICATION DIVISION.
       PROGRAM-ID. WITHHOLD.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01  BAND-VALUES.
           05  FILLER              PIC X(11) VALUE "00200000000".
           05  FILLER              PIC X(11) VALUE "00700120000".
           05  FILLER              PIC X(11) VALUE "99999275085".
       01  BANDS REDEFINES BAND-VALUES.
           05  BAND OCCURS 3 INDEXED BY BX.
               10  CEILING         PIC 9(5).
               10  TAX-RATE        PIC V999.
               10  REBATE          PIC 999.
       LINKAGE SECTION.
       COPY PAYSLIP.
       PROCEDURE DIVISION USING PAYSLIP.
       100-DEDUCT.
           SET BX TO 1
           SEARCH BAND
               WHEN GROSS <= CEILING (BX)
                   COMPUTE TAX ROUNDED =
                       GROSS * TAX-RATE (BX) - REBATE (BX)
           END-SEARCH
           SUBTRACT TAX FROM GROSS GIVING NET
           GOBACK.
