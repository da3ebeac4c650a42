namespace BCDialer.FaultCodes;

page 71608 "BCF Area Symptoms"
{
    PageType = List;
    Caption = 'Area/Symptom Relationships';
    ApplicationArea = Service;
    UsageCategory = Administration;
    SourceTable = "BCF Area Symptom";
    Editable = false;
    InherentEntitlements = X;
    InherentPermissions = X;

    layout
    {
        area(Content)
        {
            repeater(Records)
            {
                field("Fault Area Code"; Rec."Fault Area Code") { }
                field("Symptom Code"; Rec."Symptom Code") { }
                field("Service Item Group Code"; Rec."Service Item Group Code") { }
                field(Description; Rec.Description) { }
                field("BCF Status"; Rec."BCF Status") { }
                field("BCF FAQ Id"; Rec."BCF FAQ Id") { }
                field("BCF FAQ Created At"; Rec."BCF FAQ Created At") { }
                field("BCF FAQ Modified At"; Rec."BCF FAQ Modified At") { }
                field("BCF Last Synced At"; Rec."BCF Last Synced At") { }
                field("BCF Last Checked At"; Rec."BCF Last Checked At") { }
            }
        }
    }
}
