namespace Microsoft.Sales.Customer;

using Microsoft.CRM.Contact;

table 18 Customer
{
    DataClassification = CustomerContent;

    fields
    {
        field(1; "No."; Code[20]) { }
        field(2; Name; Text[100]) { }
        field(9; "Phone No."; Text[30]) { }
        field(102; "E-Mail"; Text[80]) { }
        field(5050; "Contact Type"; Enum "Contact Type") { }
        field(5061; "Mobile Phone No."; Text[30]) { }
    }

    keys
    {
        key(Key1; "No.") { Clustered = true; }
    }
}
