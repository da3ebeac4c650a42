namespace BCDialer.FaultCodes;

using Microsoft.Service.Maintenance;

pageextension 71601 "BCF Symptom Codes" extends "Symptom Codes"
{
    layout
    {
        addafter(Description)
        {
            field("BCF Status"; Rec."BCF Status") { ApplicationArea = Service; }
            field("BCF FAQ Id"; Rec."BCF FAQ Id") { ApplicationArea = Service; }
            field("BCF FAQ Created At"; Rec."BCF FAQ Created At") { ApplicationArea = Service; }
            field("BCF FAQ Modified At"; Rec."BCF FAQ Modified At") { ApplicationArea = Service; }
            field("BCF Last Synced At"; Rec."BCF Last Synced At") { ApplicationArea = Service; }
            field("BCF Last Checked At"; Rec."BCF Last Checked At") { ApplicationArea = Service; }
        }
    }
}
