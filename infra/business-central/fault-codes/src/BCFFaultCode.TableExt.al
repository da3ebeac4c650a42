namespace BCDialer.FaultCodes;

using Microsoft.Service.Maintenance;

tableextension 71602 "BCF Fault Code" extends "Fault Code"
{
    fields
    {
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

    trigger OnBeforeDelete()
    var
        Rules: Codeunit "BCF Rules";
    begin
        Rules.RefuseIfSynced(Rec."BCF FAQ Id");
    end;

    trigger OnBeforeRename()
    var
        Rules: Codeunit "BCF Rules";
    begin
        Rules.RefuseIfSynced(Rec."BCF FAQ Id");
    end;
}
