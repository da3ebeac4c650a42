namespace Microsoft.Sales.Customer;

page 21 "Customer Card"
{
    PageType = Card;
    SourceTable = Customer;
}
