namespace Microsoft.Service.Maintenance;

table 5918 "Fault Code"
{
    fields
    {
        field(1; "Fault Area Code"; Code[10]) { }
        field(2; "Symptom Code"; Code[10]) { }
        field(3; "Code"; Code[10]) { }
        field(4; Description; Text[80]) { }
    }

    keys
    {
        key(Key1; "Fault Area Code", "Symptom Code", "Code") { Clustered = true; }
    }
}
