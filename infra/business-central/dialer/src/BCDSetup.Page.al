namespace BCDialer.Companion;

page 71504 "BCD Setup"
{
    PageType = Card;
    Caption = 'bc-dialer Setup';
    SourceTable = "BCD Setup";
    ApplicationArea = All;
    UsageCategory = Administration;
    InsertAllowed = false;
    DeleteAllowed = false;

    layout
    {
        area(Content)
        {
            field("App URL"; Rec."App URL") { }
        }
    }

    trigger OnOpenPage()
    begin
        if not Rec.Get() then
            Rec.Insert();
    end;
}
