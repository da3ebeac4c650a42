namespace BCDialer.Companion;

using Microsoft.CRM.Opportunity;

pageextension 71502 "BCD Opportunity Card" extends "Opportunity Card"
{
    actions
    {
        addlast(Navigation)
        {
            action("BCD Timeline")
            {
                ApplicationArea = All;
                Caption = 'Calls and emails';
                ToolTip = 'Open the calls and emails of this opportunity.';
                Image = Calls;

                trigger OnAction()
                var
                    Timeline: Codeunit "BCD Timeline";
                begin
                    Rec.TestField("No.");
                    Timeline.Open('opportunity', Rec."No.");
                end;
            }
        }
        addlast(Promoted)
        {
            actionref("BCD Timeline Promoted"; "BCD Timeline") { }
        }
    }
}
