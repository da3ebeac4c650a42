namespace Microsoft.Service.Document;

table 5901 "Service Item Line"
{
    fields
    {
        field(1; "Document No."; Code[20]) { }
        field(2; "Line No."; Integer) { }
        field(4; "Service Item Group Code"; Code[10]) { }
        field(33; "Fault Area Code"; Code[10]) { }
        field(34; "Symptom Code"; Code[10]) { }
        field(35; "Fault Code"; Code[10]) { }
        field(36; "Resolution Code"; Code[10]) { }
        field(43; "Document Type"; Enum "Service Document Type") { }
    }

    keys
    {
        key(Key1; "Document Type", "Document No.", "Line No.") { Clustered = true; }
    }
}
