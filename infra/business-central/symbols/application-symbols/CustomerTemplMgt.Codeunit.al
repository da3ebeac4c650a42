namespace Microsoft.Sales.Customer;

codeunit 1381 "Customer Templ. Mgt."
{
    procedure InitCustomerNo(var Customer: Record Customer; CustomerTempl: Record "Customer Templ.")
    begin
    end;

    procedure ApplyCustomerTemplate(var Customer: Record Customer; CustomerTempl: Record "Customer Templ.")
    begin
    end;
}
