namespace BCDialer.Companion;

using Microsoft.CRM.Contact;

pageextension 71501 "BCD Contact Card" extends "Contact Card"
{
    actions
    {
        addlast(Navigation)
        {
            action("BCD Timeline")
            {
                ApplicationArea = All;
                Caption = 'Calls and emails';
                ToolTip = 'Open the calls and emails of this contact.';
                Image = Calls;

                trigger OnAction()
                var
                    Timeline: Codeunit "BCD Timeline";
                begin
                    Rec.TestField("No.");
                    Timeline.Open('contact', Rec."No.");
                end;
            }
        }
        addlast(Promoted)
        {
            actionref("BCD Timeline Promoted"; "BCD Timeline") { }
        }
    }
}
