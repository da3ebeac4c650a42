namespace Microsoft.Service.Maintenance;

table 5919 "Resolution Code"
{
    fields
    {
        field(1; "Code"; Code[10]) { }
        field(2; Description; Text[80]) { }
    }

    keys
    {
        key(Key1; "Code") { Clustered = true; }
    }
}
