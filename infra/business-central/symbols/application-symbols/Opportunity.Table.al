namespace Microsoft.CRM.Opportunity;

table 5092 Opportunity
{
    DataClassification = CustomerContent;

    fields
    {
        field(1; "No."; Code[20]) { }
    }

    keys
    {
        key(Key1; "No.") { Clustered = true; }
    }
}
