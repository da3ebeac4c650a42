namespace BCDialer.FaultCodes;

using Microsoft.Service.Document;

pageextension 71607 "BCF Service Item Worksheet" extends "Service Item Worksheet"
{
    layout
    {
        modify("Fault Area Code")
        {
            trigger OnLookup(var Text: Text): Boolean
            begin
                BCFLookups.SetLine(Rec);
                exit(BCFLookups.LookUpArea(Text));
            end;
        }
        modify("Symptom Code")
        {
            trigger OnLookup(var Text: Text): Boolean
            begin
                BCFLookups.SetLine(Rec);
                exit(BCFLookups.LookUpSymptom(Text));
            end;
        }
        modify("Fault Code")
        {
            trigger OnLookup(var Text: Text): Boolean
            begin
                BCFLookups.SetLine(Rec);
                exit(BCFLookups.LookUpFault(Text));
            end;
        }
        modify("Resolution Code")
        {
            trigger OnLookup(var Text: Text): Boolean
            begin
                BCFLookups.SetLine(Rec);
                exit(BCFLookups.LookUpResolution(Text));
            end;
        }
    }

    var
        BCFLookups: Codeunit "BCF Lookups";
}
