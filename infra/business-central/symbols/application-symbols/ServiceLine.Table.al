namespace Microsoft.Service.Document;

table 5902 "Service Line"
{
    fields
    {
        field(1; "Document Type"; Enum "Service Document Type") { }
        field(3; "Document No."; Code[20]) { }
        field(4; "Line No."; Integer) { }
        field(5904; "Service Item Line No."; Integer) { }
        field(5929; "Fault Area Code"; Code[10]) { }
        field(5930; "Symptom Code"; Code[10]) { }
        field(5931; "Fault Code"; Code[10]) { }
        field(5932; "Resolution Code"; Code[10]) { }
    }

    keys
    {
        key(Key1; "Document Type", "Document No.", "Line No.") { Clustered = true; }
    }
}
