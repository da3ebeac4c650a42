namespace BCDialer.FaultCodes;

using Microsoft.Service.Item;
using Microsoft.Service.Maintenance;

/// <summary>Which symptoms belong to which fault area, and for which service item group.</summary>
table 71600 "BCF Area Symptom"
{
    Caption = 'Area/Symptom Relationship';
    DataClassification = CustomerContent;
    LookupPageId = "BCF Area Symptoms";
    DrillDownPageId = "BCF Area Symptoms";
    // Lookups on service documents read this table for every user.
    InherentEntitlements = RX;
    InherentPermissions = RX;

    fields
    {
        field(1; "Fault Area Code"; Code[10])
        {
            Caption = 'Fault Area Code';
            ToolTip = 'Specifies the fault area.';
            TableRelation = "Fault Area";
        }
        field(2; "Symptom Code"; Code[10])
        {
            Caption = 'Symptom Code';
            ToolTip = 'Specifies a symptom of the fault area.';
            TableRelation = "Symptom Code";
        }
        field(3; "Service Item Group Code"; Code[10])
        {
            Caption = 'Service Item Group Code';
            ToolTip = 'Specifies the group of service items that this applies to. If it is empty, it applies to all.';
            TableRelation = "Service Item Group";
        }
        field(4; Description; Text[100])
        {
            Caption = 'Description';
            ToolTip = 'Specifies the description of the symptom.';
        }
        field(71600; "BCF FAQ Id"; Text[250])
        {
            Caption = 'FAQ Id';
            ToolTip = 'Specifies the id of the record in the FAQ. It is empty for a record that did not come from there.';
            Editable = false;
            DataClassification = CustomerContent;
        }
        field(71601; "BCF Status"; Enum "BCF Status")
        {
            Caption = 'Status';
            ToolTip = 'Specifies whether the record can be chosen on service documents.';
            Editable = false;
            DataClassification = CustomerContent;
        }
        field(71602; "BCF FAQ Created At"; DateTime)
        {
            Caption = 'Created in FAQ';
            ToolTip = 'Specifies when the record was created in the FAQ.';
            Editable = false;
            DataClassification = CustomerContent;
        }
        field(71603; "BCF FAQ Modified At"; DateTime)
        {
            Caption = 'Modified in FAQ';
            ToolTip = 'Specifies when the record was last modified in the FAQ.';
            Editable = false;
            DataClassification = CustomerContent;
        }
        field(71604; "BCF Last Synced At"; DateTime)
        {
            Caption = 'Last Synced';
            ToolTip = 'Specifies when a sync last wrote this record.';
            Editable = false;
            DataClassification = CustomerContent;
        }
        field(71605; "BCF Last Checked At"; DateTime)
        {
            Caption = 'Last Checked';
            ToolTip = 'Specifies when a sync last compared all records with the FAQ.';
            Editable = false;
            FieldClass = FlowField;
            CalcFormula = max("BCF Change Set"."Applied At");
        }
    }

    keys
    {
        key(PrimaryKey; "Fault Area Code", "Symptom Code", "Service Item Group Code") { Clustered = true; }
    }
}
