      * What one employee earns in a week.
       01  PAYSLIP.
           05  GROSS               PIC S9(5)V99 COMP-3.
           05  TAX                 PIC S9(5)V99 COMP-3.
           05  NET                 PIC S9(5)V99 COMP-3.
