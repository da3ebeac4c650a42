namespace Microsoft.Sales.Customer;

using Microsoft.CRM.Contact;

table 1381 "Customer Templ."
{
    DataClassification = CustomerContent;

    fields
    {
        field(1; Code; Code[20]) { }
        field(2; Description; Text[100]) { }
        field(5050; "Contact Type"; Enum "Contact Type") { }
    }

    keys
    {
        key(Key1; Code) { Clustered = true; }
    }
}
