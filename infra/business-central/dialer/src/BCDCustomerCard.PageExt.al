namespace BCDialer.Companion;

using Microsoft.Sales.Customer;

pageextension 71500 "BCD Customer Card" extends "Customer Card"
{
    actions
    {
        addlast(Navigation)
        {
            action("BCD Timeline")
            {
                ApplicationArea = All;
                Caption = 'Calls and emails';
                ToolTip = 'Open the calls and emails of this customer.';
                Image = Calls;

                trigger OnAction()
                var
                    Timeline: Codeunit "BCD Timeline";
                begin
                    Rec.TestField("No.");
                    Timeline.Open('customer', Rec."No.");
                end;
            }
        }
        addlast(Promoted)
        {
            actionref("BCD Timeline Promoted"; "BCD Timeline") { }
        }
    }
}
