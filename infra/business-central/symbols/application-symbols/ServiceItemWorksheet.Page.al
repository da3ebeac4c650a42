namespace Microsoft.Service.Document;

page 5906 "Service Item Worksheet"
{
    PageType = Document;
    SourceTable = "Service Item Line";

    layout
    {
        area(Content)
        {
            group(General)
            {
                field("Fault Area Code"; Rec."Fault Area Code") { ApplicationArea = Service; }
                field("Symptom Code"; Rec."Symptom Code") { ApplicationArea = Service; }
                field("Fault Code"; Rec."Fault Code") { ApplicationArea = Service; }
                field("Resolution Code"; Rec."Resolution Code") { ApplicationArea = Service; }
            }
        }
    }
}
