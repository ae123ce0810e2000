      * Zoned-decimal arithmetic on the fields of records: pay slips.
       IDENTIFICATION DIVISION.
       PROGRAM-ID. PAYROLL.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01  STAFF.
           05  STORED-EMPLOYEE OCCURS 1000 PIC X(48).
       01  EMPLOYEE.
           05  EMPLOYEE-NUMBER PIC 9(6).
           05  HOURLY-RATE     PIC 9(3)V99.
           05  DEPENDANTS      PIC 9.
           05  YEAR-GROSS      PIC S9(10)V99.
           05  YEAR-TAX        PIC S9(10)V99.
           05  YEAR-NET        PIC S9(10)V99.
       01  SLIP.
           05  HOURS           PIC 99V9.
           05  GROSS           PIC S9(5)V99.
           05  TAXABLE         PIC S9(5)V99.
           05  TAX             PIC S9(5)V99.
           05  PENSION         PIC S9(5)V99.
           05  NET             PIC S9(5)V99 SIGN LEADING SEPARATE.
       01  LAST-SLIP           PIC X(39).
       01  E                   PIC 9(4).
       01  WEEK                PIC 9(4).
       01  TOTAL-NET           PIC S9(13)V99 VALUE 0.
       01  SHOWN               PIC -Z(12)9.99.
       PROCEDURE DIVISION.
       MAIN-LINE.
           PERFORM HIRE VARYING E FROM 1 BY 1 UNTIL E > 1000
           MOVE 20 TO HOURS
           PERFORM PAY VARYING WEEK FROM 1 BY 1 UNTIL WEEK > 800
               AFTER E FROM 1 BY 1 UNTIL E > 1000
           MOVE TOTAL-NET TO SHOWN
           DISPLAY "NET " SHOWN
           MOVE YEAR-TAX TO SHOWN
           DISPLAY "TAX " SHOWN " HOURS " LAST-SLIP (1:3)
           STOP RUN.
       HIRE.
           INITIALIZE EMPLOYEE
           MOVE E TO EMPLOYEE-NUMBER
           COMPUTE HOURLY-RATE = 9.5 + E / 23
           COMPUTE DEPENDANTS = FUNCTION MOD (E, 5)
           MOVE EMPLOYEE TO STORED-EMPLOYEE (E).
       PAY.
           MOVE STORED-EMPLOYEE (E) TO EMPLOYEE
           ADD 7.3 TO HOURS
           IF HOURS > 60
               SUBTRACT 55.1 FROM HOURS
           END-IF
           IF HOURS > 40
               COMPUTE GROSS ROUNDED =
                   HOURLY-RATE * (40 + (HOURS - 40) * 1.5)
           ELSE
               MULTIPLY HOURS BY HOURLY-RATE GIVING GROSS ROUNDED
           END-IF
           COMPUTE TAXABLE = GROSS - DEPENDANTS * 38.46
           IF TAXABLE IS NEGATIVE
               MOVE ZERO TO TAX
           ELSE
               MULTIPLY TAXABLE BY 0.22 GIVING TAX ROUNDED
           END-IF
           DIVIDE GROSS BY 16 GIVING PENSION ROUNDED
           SUBTRACT TAX PENSION FROM GROSS GIVING NET
           ADD GROSS TO YEAR-GROSS
           ADD TAX TO YEAR-TAX
           ADD NET TO YEAR-NET TOTAL-NET
           MOVE SLIP TO LAST-SLIP
           MOVE EMPLOYEE TO STORED-EMPLOYEE (E).
