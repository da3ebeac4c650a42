namespace Microsoft.Service.Maintenance;

table 5920 "Fault/Resol. Cod. Relationship"
{
    fields
    {
        field(1; "Fault Code"; Code[10]) { }
        field(2; "Symptom Code"; Code[10]) { }
        field(3; "Fault Area Code"; Code[10]) { }
        field(4; "Resolution Code"; Code[10]) { }
        field(6; Description; Text[80]) { }
        field(7; "Service Item Group Code"; Code[10]) { }
    }

    keys
    {
        key(Key1; "Fault Code", "Fault Area Code", "Symptom Code", "Resolution Code", "Service Item Group Code") { Clustered = true; }
    }
}
