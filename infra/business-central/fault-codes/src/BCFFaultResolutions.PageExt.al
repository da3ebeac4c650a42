namespace BCDialer.FaultCodes;

using Microsoft.Service.Maintenance;

pageextension 71604 "BCF Fault Resolutions" extends "Fault/Resol. Cod. Relationship"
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

    // Closing this page copies the current row to the document it was opened from. The user can remove the filter.
    trigger OnOpenPage()
    begin
        Rec.SetRange("BCF Status", Enum::"BCF Status"::Active);
    end;
}
